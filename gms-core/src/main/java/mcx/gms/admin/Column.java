package mcx.gms.admin;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.net.URI;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.Compatibility;
import mcx.gms.xml.XmlText;

/** Something that operators set: a column of a spreadsheet, a field of a form, a member of a JSON object. */
public enum Column {
    GROUP(Type.URI, "group id", "group uri", "talkgroup", "talkgroup id", "mcptt group id"),
    USER(Type.URI, "user id", "member", "member id", "mcptt id"),
    NAME(Type.TEXT, "display name", "call sign"),
    OWNER(Type.URI),
    PRIORITY(Type.PRIORITY),
    DISABLED(Type.FLAG),
    UNPROTECTED(Type.FLAG),
    REQUIRED(Type.FLAG),
    SEE_AFFILIATIONS(Type.FLAG, "allow-request-affiliated-groups"),
    AFFILIATE_OTHERS(Type.FLAG, "allow-request-to-affiliate-other-users"),
    RECOMMEND_AFFILIATION(Type.FLAG, "allow-recommend-to-affiliate-other-users"),
    REGROUP(Type.FLAG, "allow-regroup"),
    CALLS_BARRED(Type.FLAG, "barred"),
    MAX_AFFILIATIONS(Type.COUNT, "n2"),
    IMPLICIT_GROUPS(Type.URIS, "implicit affiliations"),
    REMOVE(Type.FLAG, "delete"),
    SUSPENDED(Type.STATE),
    COMPATIBILITY(Type.COMPATIBILITY, "compatibility profile");

    public static final String YES = "yes";

    static final int MAX_NAME_LENGTH = 1000;

    static final String NO = "no";

    private static final int MAX_GROUPS = 1000;
    private static final Pattern SCHEME = Pattern.compile("(?i)(sips?|tel):");
    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\h\\v\\p{Cf}]++|(?<![\\s\\h\\v\\p{Cf}])[\\s\\h\\v\\p{Cf}]++$");
    /** Three digits after a point or a comma might be thousands. */
    private static final Pattern NUMBER =
            Pattern.compile("\\+?\\d{1,9}([.,]\\d{1,2}|([.,]\\d{1,15})?[eE][+-]?\\d{1,2})?");

    /** Spreadsheets write a truth value in their user's language. */
    private static final Pattern TRUE = Pattern.compile("(?i)yes|y|true|1|x|on|ja|wahr|oui|vrai|verdadero|vero|waar");

    private static final Pattern FALSE = Pattern.compile("(?i)|no|n|false|0|-|off|nein|falsch|non|faux|falso|onwaar");

    private enum Type {
        URI,
        URIS,
        TEXT,
        FLAG,
        /** A flag for which an empty cell changes nothing. */
        STATE,
        PRIORITY,
        COUNT,
        COMPATIBILITY
    }

    private final Type type;
    private final String aliases;

    Column(Type type, String... aliases) {
        this.type = type;
        this.aliases = Stream.of(aliases).map(Column::bare).collect(joining(" ", " " + bare(name()) + " ", " "));
    }

    /** As the heading of a spreadsheet: {@code max affiliations}. */
    public String heading() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** As a name in JSON or in a form: {@code maxAffiliations}. */
    public String field() {
        return Pattern.compile(" (.)")
                .matcher(heading())
                .replaceAll(found -> found.group(1).toUpperCase(Locale.ROOT));
    }

    /** Whether a heading names it, whatever its case, spaces and punctuation. */
    public boolean isNamed(String heading) {
        String bare = bare(heading);
        return !bare.isEmpty() && aliases.contains(" " + bare + " ");
    }

    /** Without the spaces and invisible characters that come with pasted text. */
    public static String trim(String typed) {
        // The pattern is tried at every character, and an import has millions of cells.
        boolean plainEnds =
                !typed.isEmpty() && isVisibleAscii(typed.charAt(0)) && isVisibleAscii(typed.charAt(typed.length() - 1));
        return plainEnds ? typed : PADDING.matcher(typed).replaceAll("");
    }

    private static boolean isVisibleAscii(char c) {
        return c >= '!' && c <= '~';
    }

    /** The one spelling of what somebody has typed. An empty cell stands for the default. */
    public String read(String typed) {
        String text = trim(typed);
        return switch (type) {
            case URI -> text.isEmpty() ? "" : uri(text);
            case URIS -> uris(text);
            case TEXT -> name(text);
            case FLAG -> flag(text);
            case STATE -> text.isEmpty() ? "" : flag(text);
            case PRIORITY -> text.isEmpty() ? "0" : number(text, 255);
            case COUNT -> text.isEmpty() ? "" : number(text, MAX_GROUPS);
            case COMPATIBILITY -> compatibility(text).keyword();
        };
    }

    private static String bare(String heading) {
        return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    private static String uri(String text) {
        if (!SCHEME.matcher(text).lookingAt()) {
            throw Refusal.malformed(Refusal.quote(text) + " does not start with sip: or tel:");
        }
        return new McpttId(text).uri();
    }

    /** The URIs in a typed list, as they are written. */
    public static List<String> items(String typed) {
        return Stream.of(trim(typed).split("(?iU)[,;|]?\\s+|[,;|](?=sips?:|tel:|$)"))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static String uris(String text) {
        List<String> all = items(text).stream().map(Column::uri).distinct().toList();
        if (all.size() > MAX_GROUPS) {
            throw Refusal.malformed("There are more than " + MAX_GROUPS + " groups");
        }
        return String.join(" ", all);
    }

    private static String name(String text) {
        String name = normalized(text);
        if (name.length() > MAX_NAME_LENGTH) {
            throw Refusal.malformed("A name has at most " + MAX_NAME_LENGTH + " characters");
        }
        if (!name.codePoints().allMatch(Column::fitsName)) {
            throw Refusal.malformed(Refusal.quote(name) + " holds a control character");
        }
        return name;
    }

    /** What comes nearest to a name that was written over XCAP or in SQL, among those that {@link #read} leaves as they are. */
    static String nearestName(String written) {
        StringBuilder name = new StringBuilder();
        normalized(trim(written))
                .codePoints()
                .takeWhile(c -> name.length() + Character.charCount(c) <= MAX_NAME_LENGTH)
                .forEach(c -> name.appendCodePoint(fitsName(c) ? c : ' '));
        return trim(name.toString());
    }

    private static String normalized(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).replaceAll("\r\n?", "\n");
    }

    private static boolean fitsName(int c) {
        return c == '\t' || c == '\n' || XmlText.isAllowed(c);
    }

    /** Reads yes or no. */
    public static String flag(String text) {
        if (!TRUE.matcher(text).matches() && !FALSE.matcher(text).matches()) {
            throw Refusal.malformed(Refusal.quote(text) + " is not yes or no");
        }
        return TRUE.matcher(text).matches() ? YES : NO;
    }

    private static Compatibility compatibility(String text) {
        return text.isEmpty()
                ? Compatibility.STANDARD
                : Compatibility.named(Normalizer.normalize(text, Normalizer.Form.NFKC))
                        .orElseThrow(() -> Refusal.malformed(Refusal.quote(text) + " is not standard or mcop"));
    }

    private static String number(String text, int max) {
        return Optional.of(Normalizer.normalize(text, Normalizer.Form.NFKC))
                .filter(NUMBER.asMatchPredicate())
                .map(written -> new BigDecimal(written.replace(',', '.')).stripTrailingZeros())
                .filter(number -> number.scale() <= 0 && number.compareTo(BigDecimal.valueOf(max)) <= 0)
                .map(BigDecimal::toPlainString)
                .orElseThrow(() -> Refusal.malformed(Refusal.quote(text) + " is not a whole number from 0 to " + max));
    }
}
