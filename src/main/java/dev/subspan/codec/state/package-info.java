/** A model to bytes and back, for model files and checkpoints alike. */
package dev.subspan.codec.state;
