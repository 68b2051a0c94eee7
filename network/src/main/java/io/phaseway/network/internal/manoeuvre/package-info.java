/** What to tell a driver: the turns, ramps and roundabouts along a path. */
package io.phaseway.network.internal.manoeuvre;
