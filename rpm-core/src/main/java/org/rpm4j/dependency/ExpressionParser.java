package org.rpm4j.dependency;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Syntax;

/** Parses one dependency by recursive descent. */
final class ExpressionParser {
    private static final int MAX_DEPTH = 64;
    private static final Set<String> CHAINING = Set.of("and", "or", "with");
    private static final Set<String> CONDITIONAL = Set.of("if", "unless");

    private final String text;
    private final IdentityHashMap<Expression, Integer> starts = new IdentityHashMap<>();
    private int at;

    ExpressionParser(String text) {
        this.text = text;
    }

    Expression parse(@Nullable DependencyKind kind) {
        skipSpace();
        int start = at;
        boolean rich = peek() == '(';
        Expression expression = operand(0, false);
        skipSpace();
        if (at < text.length()) throw error(at, "unexpected text after the dependency");
        if (kind == null) return expression;
        switch (kind) {
            case PROVIDES, OBSOLETES -> {
                if (rich) throw error(start, "provides and obsoletes cannot be rich");
            }
            case CONFLICTS, SUPPLEMENTS, ENHANCES -> checkContext(expression, true);
            case REQUIRES, RECOMMENDS, SUGGESTS -> checkContext(expression, false);
        }
        return expression;
    }

    private Expression operand(int depth, boolean onePackage) {
        skipSpace();
        int start = at;
        Expression expression = peek() == '(' ? group(depth + 1) : simple();
        starts.put(expression, start);
        if (onePackage) checkSinglePackageOperand(expression);
        return expression;
    }

    private Expression group(int depth) {
        if (depth > MAX_DEPTH) throw error(at, "parentheses nest more than " + MAX_DEPTH + " deep");
        int start = at++;
        List<Expression> operands = new ArrayList<>();
        operands.add(operand(depth, false));
        String operator = "";
        for (skipSpace(); peek() != ')'; skipSpace()) {
            if (at == text.length()) throw error(at, "a closing parenthesis is missing");
            int wordStart = at;
            String word = word();
            if (!CHAINING.contains(word)
                    && !CONDITIONAL.contains(word)
                    && !word.equals("without")
                    && !word.equals("else")) {
                throw error(wordStart, "expected an operator, not " + Syntax.quote(word));
            }
            if (word.equals("else")) {
                if (!CONDITIONAL.contains(operator) || operands.size() != 2)
                    throw error(wordStart, "'else' must follow 'if' or 'unless', once");
            } else if (operator.isEmpty()) {
                operator = word;
                if (operator.startsWith("with")) checkSinglePackageOperand(operands.get(0));
            } else if (!word.equals(operator) || !CHAINING.contains(word)) {
                throw error(wordStart, "'" + word + "' after '" + operator + "' needs parentheses");
            }
            operands.add(operand(depth, operator.startsWith("with")));
        }
        at++;
        String source = text.substring(start, at);
        return switch (operator) {
            case "and" -> new Expression.And(source, operands);
            case "or" -> new Expression.Or(source, operands);
            case "with" -> new Expression.With(source, operands);
            case "without" -> new Expression.Without(source, operands);
            case "if" -> new Expression.If(source, operands);
            case "unless" -> new Expression.Unless(source, operands);
            default -> operands.get(0).withText(source);
        };
    }

    private Expression simple() {
        int start = at;
        String name = word();
        if (name.isEmpty()) throw error(at, "a name is missing");
        int end = at;
        skipSpace();
        Optional<Operator> operator = Operator.ofSymbol(word());
        if (operator.isEmpty()) {
            at = end;
            return new Expression.Simple(name, Dependency.named(name));
        }
        skipSpace();
        String version = word();
        if (version.isEmpty()) throw error(at, "a version is missing");
        return new Expression.Simple(text.substring(start, at), Dependency.of(name, operator.get().bits, version));
    }

    /** Reads up to white space, a comma, or a closing parenthesis that the word did not open. */
    private String word() {
        int start = at;
        for (int open = 0; at < text.length() && peek() > ' ' && peek() != ','; at++) {
            if (peek() == '(') open++;
            if (peek() == ')' && open-- == 0) break;
        }
        return text.substring(start, at);
    }

    private void checkSinglePackageOperand(Expression expression) {
        if (expression instanceof Expression.And || expression instanceof Expression.Conditional) {
            throw error(
                    starts.getOrDefault(expression, 0),
                    "only 'or', 'with' and 'without' may stand under 'with' or 'without'");
        }
        // Operands of 'with' and 'without' were checked when they were parsed.
        if (expression instanceof Expression.Or) expression.operands().forEach(this::checkSinglePackageOperand);
    }

    private void checkContext(Expression expression, boolean orContext) {
        if (orContext ? expression instanceof Expression.If : expression instanceof Expression.Unless) {
            throw error(
                    starts.getOrDefault(expression, 0),
                    orContext
                            ? "'if' is always true here; use 'unless' or 'and'"
                            : "'unless' is not allowed here; use 'if' or 'or'");
        }
        if (expression instanceof Expression.Conditional conditional) {
            checkContext(conditional.subject(), orContext);
            conditional.otherwise().ifPresent(otherwise -> checkContext(otherwise, orContext));
        } else {
            expression.operands().forEach(operand -> checkContext(operand, expression instanceof Expression.Or));
        }
    }

    private char peek() {
        return at < text.length() ? text.charAt(at) : 0;
    }

    private void skipSpace() {
        while (at < text.length() && text.charAt(at) <= ' ') at++;
    }

    private IllegalArgumentException error(int position, String reason) {
        return Syntax.error("dependency", text, position, reason);
    }
}
