/**
 * Says which tracks of a video move together, as their points arrive. Users get this model from
 * {@link dev.subspan.engine.StreamModel#create} with the tracking preset.
 */
package dev.subspan.engine.tracking;
