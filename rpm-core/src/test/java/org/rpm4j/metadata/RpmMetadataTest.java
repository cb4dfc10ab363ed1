package org.rpm4j.metadata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.version.Nevra;

class RpmMetadataTest {
    private static RpmFile open(String name) throws IOException {
        return RpmFile.wrap(ByteBuffer.wrap(Files.readAllBytes(TestData.rpm(name))));
    }

    private static RpmFile of(TestPackage built) throws IOException {
        return RpmFile.wrap(ByteBuffer.wrap(built.bytes()));
    }

    @Test
    void fieldsAreThoseOfTheSpec() throws IOException {
        RpmFile rpm = open("plain/hello");
        assertThat(rpm.url()).contains("https://example.org/hello");
        assertThat(rpm.packager()).isEmpty();
        assertThat(rpm.buildTime()).contains(Instant.parse("2024-03-05T12:00:00Z"));
        assertThat(rpm.sourcePackage()).contains(Nevra.parse("hello-1.0~rc1-3.src"));
        assertThat(rpm.formatVersion()).isEqualTo(4);
        assertThat(rpm.lead().name()).isEqualTo("hello-2:1.0~rc1-3");
        assertThat(rpm.supplements()).containsExactly(Dependency.named("(desktop and mouse)"));
        assertThat(rpm.requires())
                .filteredOn(need -> need.name().equals("accounts"))
                .singleElement()
                .matches(Dependency::isPrerequisite);
        assertThat(rpm.changelog().get(1).text()).isEqualTo("- Say hello");
    }

    @Test
    void translationsFallBackToTheLanguageAndThenToTheDefault() throws IOException {
        RpmFile rpm = open("plain/hello");
        assertThat(rpm.summary(Locale.GERMANY)).contains("Ein Gruß");
        assertThat(rpm.summary(Locale.forLanguageTag("pt-BR"))).contains("Uma saudação");
        assertThat(rpm.summary(Locale.JAPAN)).isEqualTo(rpm.summary());
        assertThat(rpm.description(Locale.GERMANY)).isEqualTo(rpm.description());
    }

    @Test
    void scriptsCarryTheirInterpretersAndConditions() throws IOException {
        RpmFile rpm = open("plain/hello");
        assertThat(rpm.scriptlets().stream()
                        .map(script -> script + " " + script.interpreter() + " "
                                + script.body().orElse("-")))
                .containsExactly(
                        "%pre [/bin/sh] echo before", "%post [/sbin/ldconfig] -", "%postun [<lua>] print(\"gone\")");
        assertThat(rpm.triggers().stream()
                        .map(script -> script + " " + script.conditions() + " "
                                + script.priority().orElse(0)))
                .containsExactly("%triggerin [shell, terminal >= 2] 0", "%filetriggerun [/usr/share/hello] 500");
    }

    @Test
    void filesHaveFlagsAndLinks() throws IOException {
        Map<String, FileInfo> files =
                open("plain/hello").files().stream().collect(Collectors.toMap(FileInfo::path, file -> file));
        assertThat(files.get("/etc/hello.conf"))
                .matches(file -> file.isConfig() && file.isNoReplace() && !file.isDoc());
        assertThat(files.get("/usr/bin/hi").linkTarget()).contains("hello");
        assertThat(files.get("/usr/share/hello/null").deviceNumber()).hasValue(0x103);
        assertThat(files.get("/usr/share/hello/z-link").hardLinks())
                .extracting(FileInfo::path)
                .containsExactly("/usr/share/hello/a-link", "/usr/share/hello/z-link");
    }

    @Test
    void sourcePackagesHaveTheirOwnArchitectures() throws IOException {
        assertThat(open("plain/hello.src").arch()).isEqualTo("src");
        assertThat(open("plain/hello.src").sources()).containsExactly("greeting.txt");
        assertThat(open("plain/empty.nosrc").arch()).isEqualTo("nosrc");
        assertThat(of(TestPackage.named("a")
                                .files(TestFile.regular("a.spec", ""))
                                .header(header -> header.remove(1044)))
                        .isSource())
                .isTrue();
        assertThat(of(TestPackage.named("a").files(TestFile.regular("/a", "")).header(header -> header.remove(1044)))
                        .isSource())
                .isFalse();
    }

    @Test
    void formatThreeHasFullPathsAndProvidesItself() throws IOException {
        RpmFile rpm = of(TestPackage.named("old").format(3).files(TestFile.regular("/bin/old", "")));
        assertThat(rpm.formatVersion()).isEqualTo(3);
        assertThat(rpm.files()).extracting(FileInfo::path).containsExactly("/bin/old");
        assertThat(rpm.provides()).containsExactly(Dependency.parse("old = 1-1"));
    }

    @Test
    void sizesAreUnsignedOrSixtyFourBits() throws IOException {
        TestFile file = TestFile.regular("/a", "");
        assertThat(of(TestPackage.named("a").files(file).header(header -> header.numbers(1028, 4, 3L << 30)))
                        .files()
                        .get(0)
                        .size())
                .isEqualTo(3L << 30);
        assertThat(of(TestPackage.named("a").format(6).files(file).header(header -> header.numbers(5008, 8, 5L << 30)))
                        .files()
                        .get(0)
                        .size())
                .isEqualTo(5L << 30);
    }

    @Test
    void oldWeakTagsSplitByTheirStrongBit() throws IOException {
        RpmFile rpm = of(TestPackage.named("a")
                .dependency("oldsuggests", "strong", 1 << 27)
                .dependency("oldsuggests", "weak", 0));
        assertThat(rpm.recommends()).extracting(Dependency::name).containsExactly("strong");
        assertThat(rpm.suggests()).extracting(Dependency::name).containsExactly("weak");
    }

    @Test
    void textThatIsNotUtf8ReadsAsLatin1AndKeepsItsBytes() throws IOException {
        RpmFile rpm = of(TestPackage.named("a")
                .header(header -> header.raw(1015, 6, 1, "Ren\u00e9\0".getBytes(ISO_8859_1))
                        .string(1011, "\uFFFD")
                        .raw(1098, 8, 0, new byte[0])));
        assertThat(rpm.packager()).contains("René");
        assertThat(rpm.header().entry(1015).orElseThrow().rawStrings())
                .containsExactly(ByteBuffer.wrap("René".getBytes(ISO_8859_1)));
        assertThat(rpm.vendor()).contains("\uFFFD");
        assertThat(rpm.header().get(Tag.PREFIXES)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rsa2048", "dsa2048", "ed25519", "sha1", "subkey"})
    void signaturesAreWhatGpgListsOfTheirPackets(String name, @TempDir Path work) throws IOException {
        try (RpmFile rpm = RpmFile.open(TestData.rpm("signed/" + name), TagSelector.BASE)) {
            ByteBuffer packet = rpm.signatureHeader()
                    .get(SignatureTag.RSA)
                    .or(() -> rpm.signatureHeader().get(SignatureTag.DSA))
                    .orElseThrow();
            String listed = Run.of(
                            "gpg",
                            "--homedir",
                            work,
                            "--no-autostart",
                            "--list-packets",
                            Files.write(work.resolve("a.sig"), PackageText.bytes(packet)))
                    .out();
            PackageSignature signature = rpm.signatures().get(0);
            assertThat(listed)
                    .containsIgnoringCase("keyid " + signature.keyId().orElseThrow())
                    .containsIgnoringCase(
                            "issuer fpr v4 " + signature.fingerprint().orElseThrow())
                    .contains("version " + signature.version() + ", created "
                            + signature.time().orElseThrow().getEpochSecond())
                    .contains("digest algo "
                            + Map.of("SHA-1", 2, "SHA-256", 8, "SHA-512", 10)
                                    .get(signature.hashAlgorithm().orElseThrow()))
                    .contains("packet: algo "
                            + Map.of("RSA", 1, "DSA", 17, "EdDSA", 22)
                                    .get(signature.keyAlgorithm().orElseThrow()));
            assertThat(signature.coversPayload()).isFalse();
        }
    }
}
