package dev.subspan.engine;

import dev.subspan.engine.state.ModelState;

/** Picks the kind of model for a stream. */
@SuppressWarnings("DoNotCallSuggester")
final class Models {

    private Models() {}

    static StreamModel create(ModelOptions options) {
        throw new UnsupportedOperationException("no model for " + options.preset());
    }

    static StreamModel restore(ModelState state, ModelOptions options) {
        throw new UnsupportedOperationException("no model for " + state + " and " + options.preset());
    }
}
