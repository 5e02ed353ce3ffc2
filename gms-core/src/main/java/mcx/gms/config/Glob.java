package mcx.gms.config;

import java.util.regex.Pattern;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import org.jspecify.annotations.Nullable;

/** A pattern for identities, in which {@code *} stands for any text without an {@code @}. */
public final class Glob {
    private final String text;
    private final Pattern pattern;

    /** Identities are matched in canonical form, so the pattern must be in that form too. */
    Glob(String text) {
        String example = text.replace('*', '1');
        String canonical = new McpttId(example).uri();
        SettingsReader.require(canonical.equals(example), text, "in canonical form, like " + canonical);
        this.text = text;
        this.pattern = Pattern.compile(Pattern.quote(text).replace("*", "\\E[^@]*\\Q"));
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
