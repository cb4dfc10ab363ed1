package org.rpm4j.cli.common;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;
import picocli.CommandLine.Option;

/** The options that select the trusted keys and the verification policy. */
public final class TrustOptions {
    @Option(
            names = "--key",
            paramLabel = "FILE|DIR|URL",
            description = "Require a signature made by an OpenPGP public key from this file, directory or URL."
                    + " May be repeated.")
    public List<String> keys = new ArrayList<>();

    @Option(
            names = "--allow-weak",
            description = "When verifying, accept MD5, SHA-1, and RSA or DSA keys shorter than 2,048 bits.")
    boolean allowWeak;

    @Option(names = "--allow-expired", description = "When verifying, accept expired keys and signatures.")
    boolean allowExpired;

    @Option(names = "--allow-revoked", description = "When verifying, accept revoked keys.")
    boolean allowRevoked;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            description = "Check the expiry of keys and signatures as of this time, such as 2030-01-31 or"
                    + " 2030-01-31T12:00:00Z. The default is now.")
    @Nullable
    Instant time;

    public Keyring keyring(Terminal terminal, Limits limits) throws IOException {
        Keyring.Builder builder = Keyring.builder();
        for (String key : keys) {
            if (Arguments.isRemote(key)) {
                builder.add(Urls.parse(key), limits);
            } else {
                builder.add(Arguments.path(key));
            }
        }
        Keyring keyring = builder.build();
        keyring.warnings().forEach(terminal::warn);
        return keyring;
    }

    public boolean hasPolicy() {
        return allowWeak || allowExpired || allowRevoked || time != null;
    }

    public VerifyPolicy policy(Limits limits) {
        VerifyPolicy policy = (allowWeak ? VerifyPolicy.legacy() : VerifyPolicy.defaults()).withLimits(limits);
        if (allowExpired) policy = policy.allowingExpired();
        if (allowRevoked) policy = policy.allowingRevoked();
        return time == null ? policy : policy.withTime(time);
    }

    /** Returns a verifier if keys were given. */
    public Optional<RpmVerifier> verifier(Terminal terminal, Limits limits) throws IOException {
        return keys.isEmpty()
                ? Optional.empty()
                : Optional.of(RpmVerifier.of(keyring(terminal, limits)).withPolicy(policy(limits)));
    }
}
