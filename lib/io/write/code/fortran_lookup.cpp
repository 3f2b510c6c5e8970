// The names and shapes in a Fortran module, and its procedures that find a table at run time.
#include "io/write/code/lookups.hpp"

#include <fmt/format.h>

namespace sdckit::detail {
namespace {

// A program may use the whole module, so its public names start with sdckit_.
constexpr std::string_view procedures = R"(  end type sdckit_table
  private :: sdckit_is_among, sdckit_pick
  private :: sdckit_fail

contains

  ! Ignores letter case and spaces at the ends, and takes '_' for '-'.
  pure logical function sdckit_is_among(word, list)
    character(*), intent(in) :: word, list
    character(len_trim(adjustl(word))) :: plain
    integer :: i
    plain = adjustl(word)
    do i = 1, len(plain)
      if (plain(i:i) == '_') plain(i:i) = '-'
      if (lge(plain(i:i), 'A') .and. lle(plain(i:i), 'Z')) plain(i:i) = achar(iachar(plain(i:i)) + 32)
    end do
    sdckit_is_among = len(plain) > 0 .and. index(' ' // list // ' ', ' ' // plain // ' ') > 0
  end function sdckit_is_among

  ! `found` is false when the table is not in this file. K chooses the sequence of "tuned", and is M
  ! by default.
  function sdckit_find_table(M, node_type, quad_type, precond, K) result(table)
    integer, intent(in) :: M
    character(*), intent(in) :: node_type, quad_type, precond
    integer, intent(in), optional :: K
    type(sdckit_table) :: table
    integer :: choice, wanted
    choice = 0
    wanted = M
    if (present(K)) wanted = merge(K, M, K > 0)
CHOICES    select case (choice)
CASES    end select
    table%found = choice > 0
  contains
    subroutine consider(number, nodes, sweeps, own_sweeps, own_node_type, own_quad_type, short_name, spellings)
      integer, intent(in) :: number, nodes, sweeps, own_sweeps
      character(*), intent(in) :: own_node_type, own_quad_type, short_name, spellings
      if (nodes /= M .or. (choice > 0 .and. sweeps /= wanted)) return
      if (.not. (sdckit_is_among(node_type, own_node_type) .and. sdckit_is_among(quad_type, own_quad_type))) return
      if (sdckit_is_among(precond, spellings) .or. (sdckit_is_among(precond, short_name) .and. own_sweeps == wanted)) &
        choice = number
    end subroutine consider
  end function sdckit_find_table

  ! Fortran 2003 has no ERROR STOP, and a STOP with a message reports success.
  subroutine sdckit_fail(message)
    use, intrinsic :: iso_fortran_env, only: error_unit
    character(*), intent(in) :: message
    write (error_unit, '(a)') message
    stop 1
  end subroutine sdckit_fail

  subroutine sdckit_pick(table, stored, later, step, k, matrix)
    type(sdckit_table), intent(in) :: table
    real(wp), allocatable, intent(in) :: stored(:, :, :), later(:, :, :)
    integer, intent(in) :: step, k
    real(wp), allocatable, intent(out) :: matrix(:, :)
    integer :: listed, padding, m
    if (.not. table%found) call sdckit_fail('sdckit: this table is not in this file')
    if (.not. allocated(stored) .or. k < 1) call sdckit_fail('sdckit: this sweep is not in this file')
    if (k > size(stored, 3) .and. table%later_divisor_step < 0) call sdckit_fail('sdckit: later sweeps are not in this file')
    listed = size(stored, 3)
    if (allocated(later)) listed = listed + size(later, 3)
    allocate (matrix(size(stored, 1), size(stored, 1)))
    padding = size(stored, 1) - table%M
    if (k > listed .and. step > 0) then
      matrix(:, :) = 0
      do m = 1, table%M
        matrix(padding + m, padding + m) = table%later_numerators(m) / real(step * k + table%later_divisor_offset, wp)
      end do
    else if (min(k, listed) > size(stored, 3)) then
      matrix(:, :) = later(:, :, min(k, listed) - size(stored, 3))
    else
      matrix(:, :) = stored(:, :, min(k, listed))
    end if
  end subroutine sdckit_pick

  ! The matrices of sweep k = 1, 2, ..., also past the stored ones.
  function sdckit_QDelta_for_sweep(table, k) result(matrix)
    type(sdckit_table), intent(in) :: table
    integer, intent(in) :: k
    real(wp), allocatable :: matrix(:, :)
    call sdckit_pick(table, table%QDelta, table%QDelta_later, table%later_divisor_step, k, matrix)
  end function sdckit_QDelta_for_sweep

  function sdckit_QDelta_explicit_for_sweep(table, k) result(matrix)
    type(sdckit_table), intent(in) :: table
    integer, intent(in) :: k
    real(wp), allocatable :: matrix(:, :)
    call sdckit_pick(table, table%QDelta_explicit, table%QDelta_explicit_later, 0, k, matrix)
  end function sdckit_QDelta_explicit_for_sweep
)";

std::string colons(std::size_t rank) {
  return rank == 0 ? "" : "(" + join(Words(rank, ":"), ", ") + ")";
}

std::string array_component(const std::string& key, std::size_t rank) {
  return rank == 0 ? "real(wp) :: " + key + " = 0"
                   : "real(wp), allocatable :: " + key + colons(rank);
}

std::string integer_component(const std::string& key) { return "integer :: " + key + " = -1"; }

}  // namespace

std::string fortran_name(const CodeTable& table, const std::string& key) {
  return shortened(table.name, 62 - key.size()) + "_" + key;
}

Words fortran_extents(const NumberArray& array) {
  Words extents;
  for (const char axis : {'p', 'r', 'c', 's'}) {
    if (array.has(axis)) extents.push_back(std::to_string(array.extent(axis)));
  }
  return extents;
}

void FortranLookup::add(const CodeTable& table) {
  const TableNames& names = table.names;
  choices_ +=
      fmt::format("    call consider({}, {}, {}, {}, '{}', '{}', '{}', &\n      '{}')\n", ++count_,
                  table.integer("M").value(), table.integer("sweeps").value(), names.own_sweeps,
                  names.node_type, names.quad_type, names.short_name, join(names.spellings, " "));
  cases_ += fmt::format("    case ({})\n      table%name = '{}'\n      table%evidence = '{}'\n",
                        count_, table.name, table.evidence);
  for (const auto& [key, value] : table.integers) {
    components_[key] = integer_component(key);
    cases_ += fmt::format("      table%{} = {}\n", key, value);
  }
  for (const NamedArray& array : table.arrays) {
    const Words extents = fortran_extents(array);
    components_[array.key] = array_component(array.key, extents.size());
    if (!extents.empty())
      cases_ += fmt::format("      allocate (table%{}({}))\n", array.key, join(extents, ", "));
    cases_ += fmt::format("      table%{}{} = {}\n", array.key, colons(extents.size()),
                          fortran_name(table, array.key));
  }
}

std::string FortranLookup::code() const {
  auto components = components_;
  for (const char* key : {"QDelta", "QDelta_later", "QDelta_explicit", "QDelta_explicit_later"})
    components[key] = array_component(key, 3);
  components["later_numerators"] = array_component("later_numerators", 1);
  for (const char* key : {"later_divisor_step", "later_divisor_offset"})
    components[key] = integer_component(key);
  std::string text =
      "\n  ! A copy of a table. What it lacks is not allocated, or -1.\n  type sdckit_table\n"
      "    logical :: found = .false.\n    character(44) :: name = '', evidence = ''\n";
  for (const auto& component : components) text += "    " + component.second + "\n";
  return text + replaced(replaced(std::string(procedures), "CHOICES", choices_), "CASES", cases_);
}

}  // namespace sdckit::detail
