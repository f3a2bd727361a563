/* Cyclic and self-projected pursuit: each step goes back over the atoms that the new one disturbs.
 */
#ifndef MG_REFINE_H
#define MG_REFINE_H

#include "step.h"

int mg_refined_step(Pursuit *pursuit, Place place);

#endif
