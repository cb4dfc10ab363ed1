package org.rpm4j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.testkit.TestData;

class KeyringTest {
    private static String armoured(String name) throws IOException {
        return Files.readString(TestData.file("keys/" + name + ".asc"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void blocksLoadWithTextAroundThemCrlfAndAByteOrderMark(String charset) throws IOException {
        String text = "\uFEFF" + armoured("rsa2048").strip() + armoured("dsa2048") + "\nOur newer key: é\n\n"
                + armoured("ed25519").indent(2) + "Thanks";
        Keyring keyring = TestKey.keyring(text.replace("\n", "\r\n").getBytes(Charset.forName(charset)));
        assertThat(keyring.keys()).hasSize(3);
        assertThat(keyring.warnings()).isEmpty();
    }

    @Test
    void unknownKeyIsReportedAndTheRestLoad() throws Exception {
        byte[] unknown = {(byte) 0xc6, 7, 9, 0, 0, 0, 0, 99, 0};
        Keyring keyring = TestKey.keyring(
                TestKey.of("eddsa").certificate(), unknown, TestKey.of("ecdsa").certificate());
        assertThat(keyring.keys()).hasSize(2);
        assertThat(keyring.warnings()).singleElement().asString().contains("version 9");
    }

    @Test
    void directoryMayHoldOtherFilesButANamedFileMustHoldAKey(@TempDir Path directory) throws IOException {
        Path notes = Files.writeString(directory.resolve("README"), "Keys live here.");
        assertThatThrownBy(() -> Keyring.load(directory)).isInstanceOf(RpmFormatException.class);
        Files.copy(TestData.rpm("plain/hello"), directory.resolve("hello.rpm"));
        Files.writeString(directory.resolve("cut"), armoured("rsa2048").substring(0, 300));
        Files.writeString(directory.resolve("key"), armoured("rsa2048"));
        assertThat(Keyring.load(directory).keys()).hasSize(1);
        assertThat(Keyring.load(directory).warnings())
                .map(warning -> warning.substring(directory.toString().length() + 1))
                .containsExactly(
                        "cut: the block at line 1 has no end",
                        "README: skipped: it has neither OpenPGP key packets nor an armoured key block",
                        "hello.rpm: skipped: a package is not a key file");
        assertThatThrownBy(() -> Keyring.load(notes)).hasMessageContaining("README: the file holds no usable");
    }
}
