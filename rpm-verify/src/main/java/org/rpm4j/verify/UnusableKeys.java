package org.rpm4j.verify;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the loaded keys that are revoked or that no policy accepts. Expired and weak keys are not reported, because
 * they can still verify older packages or be accepted by another policy.
 */
final class UnusableKeys {
    private UnusableKeys() {}

    /** Returns a warning for each problem with a certificate. Each self-signature costs a public-key operation. */
    static List<String> of(Certificate certificate) {
        Instant now = Instant.now();
        Certificate.Key primary = certificate.primary;
        String name = Certificate.name(primary.material.getKeyID());
        if (certificate.binding(primary, now).isEmpty())
            return List.of(name + " can verify nothing: it has no valid "
                    + (primary.material.getVersion() == 6 ? "direct-key signature" : "self-signature")
                    + " that this JVM can check");
        if (primary.revoked) return List.of(name + " is revoked");
        List<String> faults = new ArrayList<>();
        boolean anySigns = false;
        for (Certificate.Key key : certificate.keys()) {
            String subject = (key.isPrimary() ? "" : "sub") + Certificate.name(key.material.getKeyID());
            Optional<Certificate.Binding> binding = certificate.binding(key, now);
            if (binding.isEmpty())
                faults.add(subject + " can verify nothing: it has no valid binding and back-signature");
            if (binding.isEmpty() || !binding.get().maySign()) continue;
            anySigns = true;
            if (key.revoked) faults.add(subject + " is revoked");
        }
        if (!anySigns) faults.add(name + " can verify nothing: neither it nor a subkey is marked for signing");
        return faults;
    }
}
