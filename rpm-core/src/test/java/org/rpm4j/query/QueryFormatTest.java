package org.rpm4j.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.testkit.TestData;

class QueryFormatTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "%{NOPE}",
                "%{NAME",
                "%{NAME:nope}",
                "[%{NAME}",
                "]",
                "%|NAME?{a}",
                "%",
                "\\",
                "%99999999999{NAME}",
                "[[%{NAME}]]"
            })
    void malformedTemplateNamesThePosition(String template) {
        assertThatThrownBy(() -> QueryFormat.parse(template))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("position");
    }

    @Test
    void datesFollowTheZoneAndUnevenArraysAreRefused() throws IOException {
        try (RpmFile rpm = RpmFile.open(TestData.rpm("plain/hello"))) {
            assertThat(QueryFormat.parse("%{buildtime:date}")
                            .withZone(ZoneId.of("Asia/Tokyo"))
                            .format(rpm))
                    .isEqualTo("Tue Mar  5 21:00:00 2024");
            assertThatThrownBy(() -> QueryFormat.parse("[%{NAME} %{FILENAMES}]").format(rpm))
                    .hasMessageContaining("%{=TAG}");
        }
    }
}
