/** One regime's subspaces and their warm-started update, and the roster of ids and names. */
package dev.subspan.engine.regime;
