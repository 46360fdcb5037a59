/*
 * matrix.h
 *	  Noticing a source that has a row for each worker and a column for each job.
 */
#ifndef VASSIGN_MATRIX_H
#define VASSIGN_MATRIX_H

#include "layout.h"
#include "pg/source/source.h"

/* What the columns say, for a layout whose costs were detected. */
extern MatrixShape matrix_shape(const Source *source, const Layout *layout,
								bool jobs_have_room);

/* Do the rows so far agree? */
extern bool matrix_is_likely(const MatrixShape *shape, int64 n_rows,
							 const KeySet keys[2]);

/* For use inside ereport(). */
extern int matrix_errhint(const MatrixShape *shape);

#endif /* VASSIGN_MATRIX_H */
