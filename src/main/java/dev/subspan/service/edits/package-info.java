/** The log of what users have corrected, and what that makes of a stream's names, ids and past. */
package dev.subspan.service.edits;
