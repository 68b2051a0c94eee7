/** The command line: one class for each command, and the options and output they share. */
package io.phaseway.deploy.internal.cli;
