/** Single questions to a model, as the commands and the HTTP routes ask them. */
package io.phaseway.solver.internal.query;
