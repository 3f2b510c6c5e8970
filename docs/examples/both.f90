! Uses two generated files together. In the module NAME_prefixed, wp is NAME_wp, and the names that
! start with sdckit_ start with NAME_. Two files that hold the same table still share the names of
! its constants, so reach those through NAME_find_table.
!   sdckit coeffs -M 3 --float float --namespace low -o low.f90
!   sdckit coeffs -M 3 --float float128 --namespace high -o high.f90
use low_prefixed
use high_prefixed
type(low_table) :: single
type(high_table) :: quad
single = low_find_table(3, 'legendre', 'radau-right', 'min-sr-s')
quad = high_find_table(3, 'legendre', 'radau-right', 'min-sr-s')
print *, precision(single%Q), precision(quad%Q), precision(1.0_high_wp)
end
