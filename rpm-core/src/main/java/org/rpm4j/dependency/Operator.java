package org.rpm4j.dependency;

import java.util.List;
import java.util.Optional;
import org.rpm4j.internal.format.DependencyFlags;

/** The comparison operator of a versioned dependency. */
public enum Operator {
    /** Older than. */
    LESS("<", DependencyFlags.LESS),
    /** Not newer than. */
    LESS_OR_EQUAL("<=", DependencyFlags.LESS | DependencyFlags.EQUAL),
    /** The same as. */
    EQUAL("=", DependencyFlags.EQUAL),
    /** Not older than. */
    GREATER_OR_EQUAL(">=", DependencyFlags.GREATER | DependencyFlags.EQUAL),
    /** Newer than. */
    GREATER(">", DependencyFlags.GREATER),
    /** Older or newer. A header can store this operator, but a spec file cannot express it. */
    NOT_EQUAL("<>", DependencyFlags.LESS | DependencyFlags.GREATER);

    private static final List<Operator> ALL = List.of(values());

    private final String symbol;
    final int bits;

    Operator(String symbol, int bits) {
        this.symbol = symbol;
        this.bits = bits;
    }

    /**
     * Returns the operator for a symbol such as {@code >=}; empty if the symbol is unknown. Like rpm, this also accepts
     * {@code =<}, {@code =>} and {@code ==}, but not {@code <>}.
     */
    public static Optional<Operator> ofSymbol(String symbol) {
        return Optional.ofNullable(
                switch (symbol) {
                    case "<" -> LESS;
                    case "<=", "=<" -> LESS_OR_EQUAL;
                    case "=", "==" -> EQUAL;
                    case ">=", "=>" -> GREATER_OR_EQUAL;
                    case ">" -> GREATER;
                    default -> null;
                });
    }

    static Optional<Operator> ofBits(int bits) {
        for (Operator operator : ALL) {
            if (operator.bits == bits) return Optional.of(operator);
        }
        return Optional.empty();
    }

    /** Returns the symbol, such as {@code >=}. */
    public String symbol() {
        return symbol;
    }
}
