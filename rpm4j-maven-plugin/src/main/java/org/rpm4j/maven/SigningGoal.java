package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.util.Optional;
import javax.inject.Inject;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.crypto.DefaultSettingsDecryptionRequest;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.apache.maven.settings.crypto.SettingsDecryptionResult;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.SigningKey;

/**
 * The base class of the goals that can sign. No parameter holds the passphrase, because Maven prints their values under
 * {@code -X}.
 */
abstract class SigningGoal extends Goal {
    /**
     * The OpenPGP secret key file with which to sign. Its passphrase comes from {@code passphraseServerId}, or else
     * from the environment variable {@code RPM4J_KEY_PASSPHRASE}. By default nothing is signed.
     */
    @Parameter(property = "rpm4j.signKey")
    @Nullable
    File signKey;

    /**
     * The key or subkey to sign with, if the key file holds several: the last 8 or more hex digits of its fingerprint.
     *
     * @since 1.2
     */
    @Parameter(property = "rpm4j.keyId")
    String keyId = "";

    /**
     * The id of the {@code server} in settings.xml whose {@code passphrase} unlocks the key. It may be encrypted with
     * Maven's master password.
     *
     * @since 1.2
     */
    @Parameter(property = "rpm4j.passphraseServerId")
    String passphraseServerId = "";

    @Inject
    SettingsDecrypter decrypter;

    Optional<SigningKey> key() throws IOException {
        if (signKey != null)
            return Optional.of(SigningKey.load(signKey.toPath(), passphrase().toCharArray(), keyId));
        if (!keyId.isEmpty())
            throw new IllegalArgumentException(
                    "<keyId> needs <signKey>, the file that gpg --export-secret-keys writes");
        if (!passphraseServerId.isEmpty())
            getLog().warn("Nothing is signed, because <passphraseServerId> is set but <signKey> is not");
        return Optional.empty();
    }

    private String passphrase() {
        if (passphraseServerId.isEmpty()) return System.getenv().getOrDefault("RPM4J_KEY_PASSPHRASE", "");
        Server server = session.getSettings().getServer(passphraseServerId);
        if (server == null || server.getPassphrase() == null)
            throw new IllegalArgumentException(
                    "settings.xml has no <server> " + passphraseServerId + " with a <passphrase>");
        SettingsDecryptionResult result = decrypter.decrypt(new DefaultSettingsDecryptionRequest(server));
        if (!result.getProblems().isEmpty())
            throw new IllegalArgumentException("the passphrase of the <server> " + passphraseServerId
                    + " cannot be decrypted; check settings-security.xml");
        return result.getServer().getPassphrase();
    }
}
