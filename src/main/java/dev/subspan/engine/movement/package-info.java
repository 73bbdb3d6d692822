/**
 * Turns one object's positions into how it moves, for a model of samples to find the regimes in. Users get this model from
 * {@link dev.subspan.engine.StreamModel#create} with the movement preset.
 */
package dev.subspan.engine.movement;
