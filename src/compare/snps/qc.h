/* The table of samples: each one's verdict, its figures and its groups. */
#ifndef KACS_COMPARE_SNPS_QC_H
#define KACS_COMPARE_SNPS_QC_H

#include "core/cells.h"

kacs_status kacs_qc_tabulate(const kacs_qc *qc, const kacs_options *options, kacs_outlet outlet,
                             kacs_error *error);

#endif
