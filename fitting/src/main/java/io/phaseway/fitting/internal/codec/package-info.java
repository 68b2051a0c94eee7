/** The byte encoding that every stored value uses. */
package io.phaseway.fitting.internal.codec;
