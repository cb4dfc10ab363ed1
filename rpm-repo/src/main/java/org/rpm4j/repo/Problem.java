package org.rpm4j.repo;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.internal.json.Json;

/** A request or requirement that cannot be satisfied, with the dependency chain that leads to its cause. Immutable. */
public final class Problem {
    private final @Nullable RpmPackage requiredBy;
    private final Dependency requirement;
    private final String reason;
    private final List<Link> chain;

    Problem(@Nullable RpmPackage requiredBy, Dependency requirement, String reason, List<Link> chain) {
        this.requiredBy = requiredBy;
        this.requirement = requirement;
        this.reason = reason;
        this.chain = List.copyOf(chain);
    }

    /** Returns the requested package, where the chain starts, or empty if the request itself matches nothing. */
    public Optional<RpmPackage> requested() {
        return chain.isEmpty() ? requiredBy() : Optional.of(chain.get(0).from());
    }

    /** Returns the steps from {@link #requested()} to {@link #requiredBy()}; none if they are the same. */
    public List<Link> chain() {
        return chain;
    }

    /** Returns the package that has the requirement; empty if the request itself matches nothing. */
    public Optional<RpmPackage> requiredBy() {
        return Optional.ofNullable(requiredBy);
    }

    /** Returns the dependency that cannot be satisfied. */
    public Dependency requirement() {
        return requirement;
    }

    /**
     * Returns the root cause alone, such as {@code nothing provides libx.so.1}. Problems with one cause have equal
     * reasons.
     */
    public String reason() {
        return reason;
    }

    /** Returns a one-line explanation: each step of the chain, followed by the root cause. */
    public String message() {
        if (requiredBy == null) return reason;
        return chain.stream().map(link -> link + "; ").collect(Collectors.joining()) + requiredBy + ": " + reason;
    }

    /**
     * Returns this problem as one line of JSON, as {@code rpm4j check --json} lists it: an object with the requested
     * {@code package}, {@code requirement}, {@code message}, {@code reason}, {@code requiredBy} and {@code chain}.
     * Later releases may add fields.
     *
     * @since 1.2
     */
    public String toJson() {
        return Json.text(ResultJson.of(this, requested()));
    }

    @Override
    public String toString() {
        return message();
    }
}
