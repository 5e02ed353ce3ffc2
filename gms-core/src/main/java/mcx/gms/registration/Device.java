package mcx.gms.registration;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;
import mcx.gms.user.Binding;

/**
 * What a Contact says about the device behind it. Either part may be the empty string.
 *
 * @param instance the {@code +sip.instance}, with its angle brackets
 * @param uri the Contact URI without its parameters
 */
public record Device(String instance, String uri) {
    public static final Device UNKNOWN = new Device("", "");
    private static final int MAX_LENGTH = 500;
    private static final Pattern BARE_URI = Pattern.compile("(?i)(sips?):((?:[^@]*@)?)([^;?]+)");
    private static final Pattern GRUU = Pattern.compile("(?i);gr=(urn:[^;?]+)");

    /** A public GRUU has the same address for all devices of an identity, and the instance in a parameter (RFC 5627 3.1.1). */
    public static Device of(Optional<String> instance, String contactUri) {
        Matcher gruu = GRUU.matcher(contactUri);
        Matcher uri = BARE_URI.matcher(contactUri);
        boolean isGruu = gruu.find();
        Device device = new Device(
                instance.orElse(isGruu ? "<" + gruu.group(1) + ">" : ""),
                uri.lookingAt() && !isGruu
                        ? uri.group(1).toLowerCase(Locale.ROOT) + ":" + uri.group(2)
                                + uri.group(3).toLowerCase(Locale.ROOT)
                        : "");
        if (Stream.of(device.instance, device.uri)
                .anyMatch(text -> text.length() > MAX_LENGTH || text.chars().anyMatch(Character::isISOControl))) {
            throw Refusal.malformed("The URI and the instance ID of a Contact must each be one line of at most "
                    + MAX_LENGTH + " characters");
        }
        return device;
    }

    /** The reverse of {@link #name}. */
    public static Device named(String name) {
        return BARE_URI.matcher(name).lookingAt() ? new Device("", name) : new Device(name, "");
    }

    /** The text by which a {@link Binding} names it. */
    public String name() {
        return instance.isEmpty() ? uri : instance;
    }

    public boolean holds(Binding binding) {
        return binding.isAt(instance) || binding.isAt(uri);
    }

    /** One device may have several contacts. */
    public boolean isSameContactAs(Device other) {
        return isSameAs(other) && (uri.isEmpty() || other.uri.isEmpty() || uri.equals(other.uri));
    }

    boolean isSameAs(Device other) {
        if (instance.isEmpty() || other.instance.isEmpty()) {
            return !uri.isEmpty() && uri.equals(other.uri);
        }
        return instance.equalsIgnoreCase(other.instance);
    }
}
