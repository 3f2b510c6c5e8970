program main
  use sdc_tables
  implicit none
  type(sdckit_table) :: table
  real(wp) :: matrix(2, 2)
  table = sdckit_find_table(2, 'LEGENDRE', 'RADAU-RIGHT', 'MIN_SR_FLEX', K=2)
  matrix = sdckit_QDelta_for_sweep(table, 9)
  print '(a, 1x, a, l2, i2)', trim(table%name), trim(table%evidence), table%found, table%sweeps
  print '(3f9.6)', matrix(2, 2), table%dense(1, 2), legendre_radau_right_m2_min_sr_flex_Q(1, 1)
end program main
