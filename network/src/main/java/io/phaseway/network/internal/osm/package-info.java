/** OpenStreetMap for cars: both file formats, the meaning of tags, and turn restrictions. */
package io.phaseway.network.internal.osm;
