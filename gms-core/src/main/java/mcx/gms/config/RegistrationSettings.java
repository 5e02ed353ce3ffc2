package mcx.gms.config;

/**
 * Registrations at the SIP core.
 *
 * @param regEvent whether the server subscribes to the {@code reg} event of its clients
 */
public record RegistrationSettings(boolean regEvent) {
    static RegistrationSettings read(SettingsReader reader) {
        return new RegistrationSettings(reader.flag("gms.registration.reg-event"));
    }
}
