/** Files to rows, and results to CSV. */
package dev.subspan.codec.file;
