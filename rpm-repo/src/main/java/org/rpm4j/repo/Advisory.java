package org.rpm4j.repo;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.rpm4j.repo.internal.rpmmd.Updateinfo;
import org.rpm4j.version.Nevra;

/**
 * An update advisory (erratum) from updateinfo.xml, which lists the packages that fix an issue. Several advisories may
 * have the same id. Immutable.
 *
 * @since 1.1
 */
public final class Advisory {
    final Updateinfo data;

    Advisory(Updateinfo data) {
        this.data = data;
    }

    /** Returns the id, such as {@code RHSA-2024:1234}. */
    public String id() {
        return data.id;
    }

    /** Returns the type as the publisher wrote it, such as {@code security}, {@code bugfix} or {@code recommended}. */
    public Optional<String> type() {
        return present(data.type);
    }

    /** Returns the severity, capitalized, such as {@code Important}. */
    public Optional<String> severity() {
        return present(data.severity);
    }

    /** Returns the title. */
    public Optional<String> title() {
        return present(data.title);
    }

    /** Returns the description. */
    public Optional<String> description() {
        return present(data.description);
    }

    /** Returns when the advisory was issued. The time in the metadata is interpreted as UTC. */
    public Optional<Instant> issued() {
        return data.issued;
    }

    /** Returns the references: the id of each CVE, and the URL of any other reference. */
    public List<String> references() {
        return List.copyOf(data.references);
    }

    /**
     * Returns the ids of the CVEs that the advisory fixes, from its references and title. If no reference has the type
     * cve, as in Fedora, the description of a security advisory counts too.
     *
     * @since 1.2
     */
    public List<String> cves() {
        return List.copyOf(data.cves);
    }

    /**
     * Returns the ids of its Bugzilla references.
     *
     * @since 1.2
     */
    public List<String> bugs() {
        return List.copyOf(data.bugs);
    }

    /**
     * Returns the status as the publisher wrote it, such as {@code final}. A {@code retracted} advisory applies to
     * nothing.
     *
     * @since 1.2
     */
    public Optional<String> status() {
        return present(data.status);
    }

    /**
     * Returns when the advisory was last changed.
     *
     * @since 1.2
     */
    public Optional<Instant> updated() {
        return data.updated;
    }

    /**
     * Returns the message that zypper shows before it applies the advisory.
     *
     * @since 1.2
     */
    public Optional<String> message() {
        return present(data.message);
    }

    /**
     * Returns whether the publisher suggests a reboot afterwards.
     *
     * @since 1.2
     */
    public boolean suggestsReboot() {
        return data.rebootSuggested;
    }

    /**
     * Returns whether the advisory changes the package manager, which should be restarted afterwards.
     *
     * @since 1.2
     */
    public boolean suggestsRestart() {
        return data.restartSuggested;
    }

    /**
     * Returns whether users should log in again afterwards.
     *
     * @since 1.2
     */
    public boolean suggestsRelogin() {
        return data.reloginSuggested;
    }

    /** Returns the packages that contain the fix. */
    public List<Nevra> packages() {
        return data.fixes.stream().map(Updateinfo.Fix::nevra).toList();
    }

    private static Optional<String> present(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    @Override
    public String toString() {
        return data.id;
    }
}
