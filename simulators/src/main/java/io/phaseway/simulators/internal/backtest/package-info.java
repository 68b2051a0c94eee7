/** Replays recorded trips, forecasts each from its past alone, and scores the forecasts. */
package io.phaseway.simulators.internal.backtest;
