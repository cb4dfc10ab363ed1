package org.rpm4j.metadata;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.rpm4j.dependency.Dependency;

/** A script that rpm runs: a scriptlet of the package itself, or a trigger that other packages activate. Immutable. */
public final class Scriptlet {
    private final String section;
    private final List<String> interpreter;
    private final String body;
    private final List<Dependency> conditions;
    private final OptionalLong priority;

    Scriptlet(
            String section, List<String> interpreter, String body, List<Dependency> conditions, OptionalLong priority) {
        this.section = section;
        this.interpreter = List.copyOf(interpreter);
        this.body = body;
        this.conditions = List.copyOf(conditions);
        this.priority = priority;
    }

    /** Returns the section of the spec file without its percent sign, such as {@code post} or {@code filetriggerin}. */
    public String section() {
        return section;
    }

    /**
     * Returns the interpreter and its arguments: {@code /bin/sh} unless another is named, and {@code <lua>} for rpm's
     * embedded Lua.
     */
    public List<String> interpreter() {
        return interpreter;
    }

    /** Returns the script; empty if only the interpreter is run. */
    public Optional<String> body() {
        return body.isEmpty() ? Optional.empty() : Optional.of(body);
    }

    /** Returns the packages or path prefixes that activate a trigger; empty for other scriptlets. */
    public List<Dependency> conditions() {
        return conditions;
    }

    /** Returns the priority of a file trigger. */
    public OptionalLong priority() {
        return priority;
    }

    @Override
    public String toString() {
        return "%" + section;
    }
}
