package org.rpm4j.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestPackage;

/** A key counts only if it comes from a key file. */
class KeyFileTest {
    private static final Path SIGNED = TestData.rpm("signed/rsa2048");

    @TempDir
    Path directory;

    private static String key() throws IOException {
        return Files.readString(TestData.file("keys/rsa2048.asc"));
    }

    private Keyring besideAnotherKey(String name, byte[] content) throws IOException {
        Files.copy(TestData.file("keys/ed25519.asc"), directory.resolve("RPM-GPG-KEY-vendor"));
        Files.write(directory.resolve(name), content);
        return Keyring.load(directory);
    }

    private void assertSkipped(String name, byte[] content) throws IOException {
        Keyring keyring = besideAnotherKey(name, content);
        assertThat(RpmVerifier.of(keyring).verify(SIGNED).status()).isEqualTo(Status.UNKNOWN_KEY);
        assertThat(keyring.warnings()).singleElement().asString().contains(name + ": skipped");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<?xml version=\"1.0\"?>\n<metadata><description>\nKEY</description></metadata>",
                "<html><pre>\nKEY</pre>",
                "{\"description\": \"\nKEY\"}",
                "---\ndocument: modulemd\ndata:\n  description: >\nKEY",
                "Name: t\n%description\nKEY",
                "Name        : gpg-pubkey\nArchitecture: noarch\nDescription :\nKEY",
                "%Description\nKEY",
                "cat > /etc/k <<EOF\nKEYEOF",
                "keys:\n- |\nKEY",
                "#!/bin/sh\ncat <<EOF\nKEYEOF",
                "[vendor]\nbaseurl=file:///x\nKEY",
                "@@ -0,0 +1 @@\nKEY",
                "some\0binary\nKEY",
                "quoted: KEY"
            })
    void fileThatQuotesAKeyIsNotAKeyFile(String template) throws IOException {
        assertSkipped("key.asc", template.replace("KEY", key()).getBytes(UTF_8));
        assertThatThrownBy(() -> Keyring.load(directory.resolve("key.asc"))).isInstanceOf(RpmFormatException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "a.changes", "keys.toml", "setup.sh", "Dockerfile"})
    void textAroundAKeyNeedsTheNameOfAKeyFile(String name) throws IOException {
        assertSkipped(name, ("Some words.\n" + key()).getBytes(UTF_8));
        assertThat(Keyring.load(Files.writeString(directory.resolve(name), key()))
                        .keys())
                .hasSize(1);
    }

    @Test
    void packageUnderAnyNameSuppliesNoKey() throws IOException {
        String description = "\n" + key();
        assertSkipped(
                "key.asc",
                TestPackage.named("a")
                        .header(header -> header.string(1005, description))
                        .bytes());
    }

    @ParameterizedTest
    @ValueSource(strings = {"upload.rpm", ".upload.RPM.part", "repomd.xml.asc", "primary.xml"})
    void keyUnderTheNameOfAPackageOrOfMetadataIsSkippedInADirectory(String name) throws IOException {
        assertSkipped(name, key().getBytes(UTF_8));
    }

    @Test
    void signatureFileSuppliesNoKey() throws IOException {
        try (RpmFile rpm = RpmFile.open(SIGNED)) {
            byte[] signature = PackageText.bytes(
                    rpm.signatureHeader().get(SignatureTag.RSA).orElseThrow());
            assertSkipped(
                    "data.asc",
                    ("-----BEGIN PGP SIGNATURE-----\n\n"
                                    + Base64.getMimeEncoder().encodeToString(signature)
                                    + "\n-----END PGP SIGNATURE-----\n" + key())
                            .getBytes(UTF_8));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\u00a9 Vendor <keys@example.org>\n\npub   rsa2048 2024-01-01 [SC]\nKEY",
                "<keys@example.org>\nKEY",
                "Name: Acme signing key\nVersion: 2\nKEY\0",
                "[Vendor]\n# 100% ours\nKEY",
                "Name        : gpg-pubkey\nArchitecture: (none)\nDescription :\nKEY"
            })
    void keyFileMayHaveNotesAroundItsArmour(String template) throws IOException {
        Keyring keyring =
                besideAnotherKey("notes.txt", template.replace("KEY", key()).getBytes(UTF_8));
        assertThat(RpmVerifier.of(keyring).verify(SIGNED).isVerified()).isTrue();
        assertThat(keyring.warnings()).isEmpty();
    }

    @Test
    void keyWithoutASelfSignatureIsListed() throws IOException {
        byte[] bare = Packets.ofFile(key().getBytes(UTF_8), problem -> {})
                .blocks()
                .get(0)
                .get(0)
                .bytes;
        assertThat(besideAnotherKey("bare.pgp", bare).warnings())
                .singleElement()
                .asString()
                .contains("bare.pgp: key ", "no valid self-signature");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0123.rev", "revoke", "notes.md"})
    void gpgsOwnRevocationFileCountsUnderAnyName(String name, @TempDir Path home) throws IOException {
        Path data = Files.writeString(home.resolve("data"), "data");
        try {
            Run.of(
                    "gpg",
                    "--homedir",
                    home,
                    "--batch",
                    "--passphrase",
                    "",
                    "--quick-gen-key",
                    "a@example.org",
                    "ed25519",
                    "sign",
                    "never");
            Run.of("gpg", "--homedir", home, "--batch", "--detach-sign", data);
            Run.of("gpg", "--homedir", home, "--output", directory.resolve("a.gpg"), "--export");
        } finally {
            Run.of("gpgconf", "--homedir", home, "--kill", "all");
        }
        assertThat(RpmVerifier.of(Keyring.load(directory))
                        .verifyDetached(data, home.resolve("data.sig"))
                        .isVerified())
                .isTrue();
        String spare = Files.readString(
                home.resolve("openpgp-revocs.d").toFile().listFiles()[0].toPath());
        byte[] joined = Bytes.join(
                Files.readAllBytes(directory.resolve("a.gpg")),
                spare.substring(spare.indexOf("-----BEGIN")).getBytes(UTF_8));
        assertThat(TestKey.keyring(joined).warnings())
                .singleElement()
                .asString()
                .endsWith("is revoked");
        assertThatThrownBy(() -> Keyring.load(home.resolve("pubring.kbx"))).hasMessageContaining("keybox");
        Path revocation = Files.writeString(directory.resolve(name), spare.replace(":-----", "-----"));
        for (Keyring keyring : List.of(Keyring.load(directory), Keyring.load(directory.resolve("a.gpg"), revocation)))
            assertThat(RpmVerifier.of(keyring)
                            .verifyDetached(data, home.resolve("data.sig"))
                            .reason()
                            .orElseThrow())
                    .contains("is revoked");
    }
}
