/**
 * What the dashboard and the reports draw. A {@link dev.subspan.view.Recorder} keeps a stream's past in bounded memory,
 * and {@link dev.subspan.view.Report} writes it as a page.
 */
package dev.subspan.view;
