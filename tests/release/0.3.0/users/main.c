#include <stdio.h>

#include "tables.h"

int main(void) {
  const sdc_tables_table* table =
      sdc_tables_find_table(2, "LEGENDRE", "RADAU-RIGHT", "MIN_SR_FLEX", 0);
  sdc_tables_real matrix[4];
  if (!sdc_tables_QDelta_for_sweep(table, 9, matrix)) return 1;
  printf("%s %s %d\n", table->name, table->evidence, table->sweeps);
  printf("%.6f %.6f %.6f\n", matrix[3], sdc_tables_array(table, "dense")[1], table->Q[0]);
}
