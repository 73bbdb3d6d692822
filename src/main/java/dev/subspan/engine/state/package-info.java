/**
 * Models as they are stored: plain records of numbers, text, arrays and lists, apart from the live classes. A change
 * to a name or a meaning here is a new format version, and needs a migration.
 */
package dev.subspan.engine.state;
