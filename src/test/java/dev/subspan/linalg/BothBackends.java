package dev.subspan.linalg;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a subclass's tests once on each back end. */
@ParameterizedClass
@EnumSource(names = {"OPENBLAS", "OJALGO"})
public abstract class BothBackends {

    @Parameter
    protected Backend backend;

    @BeforeEach
    void choose() {
        backend.use();
    }

    @AfterEach
    void restore() {
        Backend.AUTO.use();
    }
}
