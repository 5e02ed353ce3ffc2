package mcx.gms.deploy;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;

/** The encoding of the locale, in which Java reads arguments and writes output. It loses the characters that it lacks. */
final class LocaleEncoding {
    private static final Charset CHARSET = Charset.forName(System.getProperty("native.encoding"));

    private LocaleEncoding() {}

    /** Why the arguments are not what was typed. Empty if they are. */
    static Optional<String> objectionTo(String... arguments) {
        return Stream.of(arguments)
                .filter(argument -> argument.contains("\uFFFD"))
                .findFirst()
                .map(argument -> "The argument " + Refusal.quote(argument) + " is not " + CHARSET
                        + ", which is the encoding of the locale. Set LC_ALL to an installed locale with its encoding");
    }

    /** What to say of a text that cannot be shown as it is. Empty if it can. */
    static Optional<String> noteOn(String text) {
        return CHARSET.newEncoder().canEncode(text)
                ? Optional.empty()
                : Optional.of(
                        "Characters that the locale's encoding, " + CHARSET
                                + ", lacks are shown as ?. The server has them as they are. To see them, set LC_ALL to a UTF-8 locale");
    }
}
