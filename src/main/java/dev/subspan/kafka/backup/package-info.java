/** Copies the topics that hold a deployment's models, edits and history to a file, and back. */
package dev.subspan.kafka.backup;
