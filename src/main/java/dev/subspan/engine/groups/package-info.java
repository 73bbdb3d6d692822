/** Groups of whole objects that move as one: people who walk together, a convoy, a herd. */
package dev.subspan.engine.groups;
