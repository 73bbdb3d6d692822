package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.util.Objects;

/**
 * Has the reader keep a column of names apart from the channels. A row has two cells of text for that: its label, and its
 * id where another column is the label.
 */
record TeachColumn(String column, boolean asLabel) {

    static TeachColumn of(String column, Settings settings) {
        String label = settings.get(InputSettings.LABEL_FIELD);
        boolean asLabel = label.isBlank() || label.equalsIgnoreCase(column);
        if (column.isBlank()) {
            throw new UsageException("--teach-column needs the name of a column");
        } else if (!asLabel && settings.isSet(InputSettings.ID_FIELD)) {
            throw new UsageException(
                    "--teach-column goes with --label-column or with input.id-field, but not with both");
        }
        return new TeachColumn(column, asLabel);
    }

    Settings addTo(Settings settings) {
        return settings.with(asLabel ? InputSettings.LABEL_FIELD : InputSettings.ID_FIELD, column);
    }

    /** Empty if the row teaches nothing. */
    String name(Row row) {
        return Objects.requireNonNullElse(asLabel ? row.label() : row.reading().id(), "")
                .strip();
    }
}
