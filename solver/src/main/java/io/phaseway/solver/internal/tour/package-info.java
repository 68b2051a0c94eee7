/** Tours: the stops of one vehicle, the forecast for its whole day, and the best order. */
package io.phaseway.solver.internal.tour;
