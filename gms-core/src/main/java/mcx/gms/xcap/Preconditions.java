package mcx.gms.xcap;

import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;

/** The {@code If-Match} and {@code If-None-Match} of a request (RFC 9110 13.1). Tags may come without quotes. */
public record Preconditions(Optional<String> ifMatch, Optional<String> ifNoneMatch) {
    public static final Preconditions NONE = new Preconditions(Optional.empty(), Optional.empty());

    /** Whether a reader already has this version. */
    public boolean isUnmodified(ETag current) {
        checkIfMatch(Optional.of(current));
        return ifNoneMatch
                .filter(tags -> names(tags.replace("W/", ""), current))
                .isPresent();
    }

    /** Whether a writer has started from the adapted text of this version. */
    boolean namesAdapted(ETag version) {
        return ifMatch.filter(tags -> tags.contains(version.adapted().value())).isPresent();
    }

    /** A version may be named by the tag of its stored text or by that of its adapted one. */
    public void checkWrite(Optional<ETag> version) {
        Optional<ETag> current = version.map(tag -> namesAdapted(tag) ? tag.adapted() : tag);
        checkIfMatch(current);
        if (current.isPresent() && isUnmodified(current.get())) {
            throw failed("If-None-Match failed: the document exists, with the ETag "
                    + current.get().quoted());
        }
    }

    private void checkIfMatch(Optional<ETag> current) {
        if (ifMatch.isPresent()
                && current.filter(tag -> names(ifMatch.get(), tag)).isEmpty()) {
            throw failed("If-Match failed: "
                    + current.map(tag -> "the ETag is now " + tag.quoted()).orElse("the document does not exist"));
        }
    }

    private static boolean names(String tags, ETag current) {
        return Stream.of(tags.split(",", -1))
                .map(String::strip)
                .anyMatch(tag -> tag.equals("*") || tag.equals(current.quoted()) || tag.equals(current.value()));
    }

    private static Refusal failed(String cause) {
        return new Refusal(Refusal.Kind.PRECONDITION_FAILED, cause);
    }
}
