/**
 * Follows trips: takes each event, moves the vehicle, and yields advice and lessons. The live
 * service, the backtest and the simulations all run this code; they differ only in transport.
 */
package io.phaseway.solver.internal.guide;
