/* Factoring that survives FLINT's abort. */
#ifndef REALDIM_SURVIVE_H
#define REALDIM_SURVIVE_H

#include <flint/fmpz_mpoly_factor.h>

/* fmpz_mpoly_factor, but it returns 0 and no factors where FLINT would abort. What FLINT held is then lost. */
int rd_factor_or_fail(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring);

#endif
