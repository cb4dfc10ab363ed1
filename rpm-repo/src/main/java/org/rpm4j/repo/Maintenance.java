package org.rpm4j.repo;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The maintainer and maintenance level of a source package, as recorded in a {@link Catalog}. Immutable. */
public final class Maintenance {
    private final @Nullable String maintainer;
    private final int level;

    Maintenance(@Nullable String maintainer, int level) {
        this.maintainer = maintainer;
        this.level = level;
    }

    /** Returns the maintainer. */
    public Optional<String> maintainer() {
        return Optional.ofNullable(maintainer);
    }

    /** Returns the maintenance level, from 1 to 4. */
    public OptionalInt level() {
        return level == 0 ? OptionalInt.empty() : OptionalInt.of(level);
    }

    @Override
    public String toString() {
        return maintainer().orElse("no maintainer") + (level == 0 ? "" : ", level " + level);
    }
}
