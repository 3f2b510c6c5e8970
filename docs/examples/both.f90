! Uses two generated files together. Both have a wp and names that start with sdckit_, and here also
! the same constants, so rename what you need.
!   sdckit coeffs -M 3 --float float --namespace low -o low.f90
!   sdckit coeffs -M 3 --float float128 --namespace high -o high.f90
use low, only: low_table => sdckit_table, low_find_table => sdckit_find_table
use high, only: high_table => sdckit_table, high_find_table => sdckit_find_table, high_wp => wp
type(low_table) :: single
type(high_table) :: quad
single = low_find_table(3, 'legendre', 'radau-right', 'min-sr-s')
quad = high_find_table(3, 'legendre', 'radau-right', 'min-sr-s')
print *, precision(single%Q), precision(quad%Q), precision(1.0_high_wp)
end
