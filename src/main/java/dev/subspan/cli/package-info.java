/** Commands, progress and exit codes. */
package dev.subspan.cli;
