package org.rpm4j.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RpmMacrosTest {
    private static List<String> warningsFor(String text) {
        List<String> warnings = new ArrayList<>();
        RpmMacros.warnOf("It", text, warnings::add);
        return warnings;
    }

    @ParameterizedTest
    @ValueSource(strings = {"%systemd_post a", "ls %{_bindir}", "ls %_bindir/a", "glibc%{?_isa}", "date +%%Y"})
    void macroIsNamed(String text) {
        assertThat(warningsFor(text)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"date +%Y%m%_d", "echo ${name%%.*} ${1%.x}", "printf '%s' 100%"})
    void shellIsLeftAlone(String text) {
        assertThat(warningsFor(text)).isEmpty();
    }
}
