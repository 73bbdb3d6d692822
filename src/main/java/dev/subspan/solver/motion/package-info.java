/**
 * Motion segmentation: which tracked points move together. A trajectory is a column x1, y1, x2, y2, ..., with NaN where
 * the point was not seen.
 */
package dev.subspan.solver.motion;
