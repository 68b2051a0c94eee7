/**
 * Version 1 of the HTTP protocol of OSRM, as a thin layer over the planner, the matcher and tours.
 */
package io.phaseway.advisor.internal.osrm;
