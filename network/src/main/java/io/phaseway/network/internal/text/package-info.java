/**
 * Files as people really save them: compression, encodings, tables, numbers, times, JSON and XML,
 * and the report of what was left out. Nothing here knows what a file is about.
 */
package io.phaseway.network.internal.text;
