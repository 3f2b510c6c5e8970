/* Picks a table by the M and the preconditioner on its command line, and asks it for sweep 9.
     sdckit coeffs -M 2..8 -p min-sr-flex -p lu -o tables.h */
#include <stdio.h>
#include <stdlib.h>

#include "tables.h"

int main(int argc, char** argv) {
  const sdc_tables_table* table =
      argc == 3 ? sdc_tables_find_table(atoi(argv[1]), "LEGENDRE", "RADAU-RIGHT", argv[2], 0)
                : NULL;
  double matrix[8 * 8];
  if (!table || !sdc_tables_QDelta_for_sweep(table, 9, matrix)) return 1;
  printf("%s %.4f\n", table->name, matrix[0]);
}
