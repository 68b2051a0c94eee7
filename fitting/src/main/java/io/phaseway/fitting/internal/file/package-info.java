/** Model files: the output of {@code fit}, and PH-graphs written by hand. */
package io.phaseway.fitting.internal.file;
