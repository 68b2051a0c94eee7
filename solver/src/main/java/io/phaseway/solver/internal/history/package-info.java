/** Learning from recorded traversals, through the same rules as from live ones. */
package io.phaseway.solver.internal.history;
