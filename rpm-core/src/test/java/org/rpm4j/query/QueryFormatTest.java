package org.rpm4j.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestPackage;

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

    @Test
    void infoListsEverySignature() throws IOException {
        List<String> packets = new ArrayList<>();
        List<String> descriptions = new ArrayList<>();
        for (String name : List.of("rsa2048", "ed25519")) {
            try (RpmFile rpm = RpmFile.open(TestData.rpm("signed/" + name))) {
                packets.add(QueryFormat.parse("%{OPENPGP}").format(rpm));
                descriptions.add(QueryFormat.parse("%{OPENPGP:pgpsig}").format(rpm));
            }
        }
        RpmFile both = RpmFile.wrap(ByteBuffer.wrap(TestPackage.named("a")
                .signature((signature, header, payload) -> signature.strings(278, packets))
                .bytes()));
        assertThat(QueryLayouts.info().format(both))
                .contains("Signature   : " + descriptions.get(0) + "\n              " + descriptions.get(1)
                        + "\nSource RPM");
        assertThat(both.signatures()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[%{FILEVERIFYFLAGS:vflags} %{FILEVERIFYFLAGS:fstatus} %{FILESIZES:fstatus} %{FILEFLAGS:fstate}\n]",
                "[%{TRIGGERFLAGS:triggertype}\n]",
                "%{RSAHEADER:armor} %{SIZE:armor} %{NAME:armor}",
                "[%{*:tagnum}\n]",
                "[%{*:tagname}\n]",
                "%{N:tagname} %{NEVRA:tagnum} %{SIGMD5:tagnum} %{NAME:expand} %{SIZE:expand}"
            })
    void formatterGivesWhatRpmGives(String format) throws IOException {
        Path file = TestData.rpm("signed/rsa2048");
        try (RpmFile rpm = RpmFile.open(file)) {
            assertThat(QueryFormat.parse(format).format(rpm))
                    .isEqualTo(Run.of("rpm", "-qp", "--nosignature", "--qf", format, file)
                            .out()
                            .replaceAll("Version: rpm.*\n", ""));
        }
    }

    @Test
    void macroIsRefusedAndNotLeftUnexpanded() throws IOException {
        RpmFile rpm = RpmFile.wrap(ByteBuffer.wrap(TestPackage.named("a")
                .header(header -> header.string(1011, "%{_bindir}").string(1015, "5%% or 6 %"))
                .bytes()));
        assertThat(QueryFormat.parse("%{PACKAGER:expand}").format(rpm)).isEqualTo("5% or 6 %");
        assertThatThrownBy(() -> QueryFormat.parse("%{VENDOR:expand}").format(rpm))
                .hasMessageContaining("holds a macro");
    }
}
