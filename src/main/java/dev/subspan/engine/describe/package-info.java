/** How the signal moves: lagged samples, the statistics of each hop of samples, and the space in which hops are compared. */
package dev.subspan.engine.describe;
