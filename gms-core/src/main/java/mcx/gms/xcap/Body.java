package mcx.gms.xcap;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import mcx.gms.server.Refusal;
import mcx.gms.xml.Utf8;

/**
 * The body of a request.
 *
 * @param contentType the whole header value, or the empty string
 */
public record Body(String contentType, Supplier<byte[]> bytes) {
    /** Each parameter in turn, so that nothing within the quotes of one is taken for another. */
    private static final Pattern PARAMETER = Pattern.compile(";\\s*+([^\\s;=]*+)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^;]*+))");

    /** The text of a body that must be of the media type, and UTF-8. */
    public String text(String mediaType) {
        String sent = contentType.split(";", 2)[0].strip();
        if (!sent.equalsIgnoreCase(mediaType)) {
            throw new Refusal(
                    Refusal.Kind.UNSUPPORTED_MEDIA_TYPE,
                    "The Content-Type must be " + mediaType + ", not " + Refusal.quote(sent));
        }
        charset(contentType).ifPresent(Utf8::require);
        return Utf8.decode(bytes.get());
    }

    /** The encoding that a Content-Type names. */
    public static Optional<String> charset(String contentType) {
        return PARAMETER
                .matcher(contentType)
                .results()
                .filter(parameter -> parameter.group(1).equalsIgnoreCase("charset"))
                .map(parameter -> Objects.requireNonNullElse(parameter.group(2), parameter.group(3)))
                .map(name -> name.replaceAll("[^\\w.:-]", ""))
                .filter(name -> !name.isEmpty())
                .findFirst();
    }
}
