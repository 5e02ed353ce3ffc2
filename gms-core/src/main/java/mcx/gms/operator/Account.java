package mcx.gms.operator;

/**
 * An operator, and where that operator is kept. Two accounts of one name from different sources have nothing to do with
 * each other.
 *
 * @param stamp differs after each change of the password, the role or the agency; empty for a provider's account
 */
public record Account(Operator operator, Source source, String stamp) {
    /** Where an operator is kept. */
    public enum Source {
        DATABASE,
        /** This node's Elytron realm, which is a directory of files unless the carrier has put another in its place. */
        FILE,
        /** The OpenID Connect provider. */
        PROVIDER
    }

    public String name() {
        return operator.name();
    }
}
