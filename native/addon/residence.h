#pragma once

namespace multigabor {

// Keeps the addon, and the libraries that it links, loaded until the process ends.
//
// Node unloads an addon when the last worker thread that uses it ends. FFTW would then lose its
// planner's tables without freeing them. Freeing them ourselves would end the plans of anybody else
// who uses the system's FFTW.
void stayLoaded();

} // namespace multigabor
