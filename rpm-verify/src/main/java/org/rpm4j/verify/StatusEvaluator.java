package org.rpm4j.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.rpm4j.verify.Check.Outcome;
import org.rpm4j.verify.Check.Scope;

/** Combines the checks of one file into an overall {@link Status}. */
record StatusEvaluator(String location, List<Check> checks, VerifyPolicy policy) {
    Verification ofDigests() {
        return corrupt().orElseGet(() -> ifCovered(Status.INTACT, ""));
    }

    Verification ofSignatures() {
        return corrupt().orElseGet(this::bySignatures);
    }

    /**
     * Returns the result for a detached signature file, in which a malformed signature is ignored if another is trusted
     * (RFC 9580, section 5.2.5). In a package it is an error, as in rpm.
     */
    Verification ofDetached() {
        boolean wrong = first(
                        check -> check.outcome() == Outcome.MISMATCHED && check.skipCause != Check.SkipCause.MALFORMED)
                .isPresent();
        return !wrong && first(StatusEvaluator::trusted).isPresent() ? bySignatures() : ofSignatures();
    }

    /** Returns the result for a header alone, whose payload is no longer there to check. */
    Verification ofHeader() {
        if (first(Check::isSignature).isEmpty()) return result(Status.UNSIGNED, "the header has no signature");
        return corrupt()
                .or(() -> first(StatusEvaluator::trusted)
                        .map(proof -> new Verification(
                                location, Status.VERIFIED, "", proof.signer().orElseThrow(), checks)))
                .orElseGet(this::bySignatures);
    }

    /**
     * Returns an UNTRUSTED result. If this JVM lacks an algorithm that a check needed, that is reported instead of
     * {@code reason}.
     */
    private Verification unproven(String reason) {
        return result(
                Status.UNTRUSTED,
                first(check -> check.skipCause == Check.SkipCause.MISSING_ALGORITHM)
                        .map(Check::toString)
                        .orElse(reason));
    }

    private Optional<Verification> corrupt() {
        return first(check -> check.outcome() == Outcome.MISMATCHED)
                .map(check -> result(Status.CORRUPT, check.toString()));
    }

    private Verification bySignatures() {
        if (first(Check::isSignature).isEmpty()) return ifCovered(Status.UNSIGNED, "the package has no signature");
        // The MD5 in the signature header is not signed, so only a digest in the main header can authenticate the
        // payload.
        List<Check> payloadDigests = checks.stream()
                .filter(check -> matchedDigest(check)
                        && (check.scope() == Scope.PAYLOAD || check.scope() == Scope.UNCOMPRESSED_PAYLOAD))
                .toList();
        boolean payloadAuthenticated = payloadDigests.stream()
                .anyMatch(check -> policy.has(VerifyPolicy.Option.WEAK) || !SignatureRules.isWeak(check.algorithm()));
        Optional<Check> proof =
                first(check -> trusted(check) && (payloadAuthenticated || check.scope() != Scope.HEADER));
        if (proof.isPresent())
            return new Verification(
                    location, Status.VERIFIED, "", proof.get().signer().orElseThrow(), checks);
        Optional<Check> refused = first(check -> check.outcome() == Outcome.UNTRUSTED);
        if (refused.isPresent()) return result(Status.UNTRUSTED, refused.get().toString());
        if (first(StatusEvaluator::trusted).isPresent()) {
            return unproven(
                    payloadDigests.isEmpty()
                            ? "the signature covers only the header, which has no digest of the"
                                    + " payload; no policy accepts that"
                            : "the payload is covered only by a weak digest; " + TrustEvaluator.RELAX_WEAK);
        }
        Optional<Check> unavailable =
                first(check -> check.isSignature() && check.skipCause == Check.SkipCause.MISSING_ALGORITHM);
        if (unavailable.isPresent())
            return result(Status.UNTRUSTED, unavailable.get().toString());
        return first(check -> check.outcome() == Outcome.UNKNOWN_KEY)
                .map(check -> result(Status.UNKNOWN_KEY, check.reason().orElseThrow()))
                .orElseGet(() -> result(Status.UNKNOWN_KEY, "no signature is of a supported version and algorithm"));
    }

    private Verification ifCovered(Status status, String reason) {
        boolean header = first(check -> matchedDigest(check)
                        && (check.scope() == Scope.HEADER || check.scope() == Scope.HEADER_AND_PAYLOAD))
                .isPresent();
        boolean payload = first(check -> matchedDigest(check) && check.scope() != Scope.HEADER)
                .isPresent();
        if (header && payload) return result(status, reason);
        return unproven("no digest covers the " + (header ? "payload" : payload ? "header" : "header or the payload")
                + "; no policy accepts that");
    }

    private static boolean matchedDigest(Check check) {
        return !check.isSignature() && check.outcome() == Outcome.MATCHED;
    }

    private static boolean trusted(Check check) {
        return check.isSignature() && check.outcome() == Outcome.MATCHED;
    }

    private Optional<Check> first(Predicate<Check> test) {
        return checks.stream().filter(test).findFirst();
    }

    private Verification result(Status status, String reason) {
        return new Verification(location, status, reason, null, checks);
    }
}
