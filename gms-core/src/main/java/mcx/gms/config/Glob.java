package mcx.gms.config;

import java.util.regex.Pattern;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import org.jspecify.annotations.Nullable;

/** A pattern for identities, in which {@code *} stands for any text without an {@code @}. */
public final class Glob {
    private static final char END = 0;

    private final String text;
    private final Pattern pattern;

    /** Identities are matched in canonical form, so the pattern must be in that form too. */
    Glob(String text) {
        String example = text.replace('*', '1');
        String canonical = new McpttId(example).uri();
        SettingsReader.require(canonical.equals(example), text, "in canonical form, like " + canonical);
        this.text = text;
        this.pattern = Pattern.compile(text.replaceAll("[^\\w*]", "\\\\$0").replace("*", "[^@]*"));
    }

    /** Refuses a text that is no pattern. */
    public static Glob of(String text) {
        try {
            return new Glob(text);
        } catch (IllegalArgumentException | Refusal e) {
            throw Refusal.malformed(Refusal.quote(text)
                    + " is not a pattern like sip:*@fire.example, with its scheme and its domain in small letters");
        }
    }

    public boolean matches(String uri) {
        return pattern.matcher(uri).matches();
    }

    /** Whether some text matches both. */
    public boolean overlaps(Glob other) {
        String a = text;
        String b = other.text;
        // Whether one text can bring a to its position i, and b to its position j.
        boolean[][] reached = new boolean[a.length() + 2][b.length() + 2];
        reached[0][0] = true;
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (reached[i][j]) {
                    step(reached, i, j, i < a.length() ? a.charAt(i) : END, j < b.length() ? b.charAt(j) : END);
                }
            }
        }
        return reached[a.length()][b.length()];
    }

    /** A star ends, or takes the other pattern's character. */
    private static void step(boolean[][] reached, int i, int j, char a, char b) {
        reached[i + 1][j] |= a == '*' || (b == '*' && a != '@' && a != END);
        reached[i][j + 1] |= b == '*' || (a == '*' && b != '@' && b != END);
        reached[i + 1][j + 1] |= a == b && a != END;
    }

    /** Without anchors, in the syntax that Java and PostgreSQL have in common. */
    public String regex() {
        return pattern.pattern();
    }

    /** The pattern with this text in place of each {@code *}. */
    public String fill(String filling) {
        return text.replace("*", filling);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Glob glob && text.equals(glob.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
