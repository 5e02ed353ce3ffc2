package mcx.gms.xcap;

import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** The part of an XCAP URI that names a document (RFC 4825 6.2). */
public sealed interface DocumentSelector {
    String GROUPS_AUID = "org.openmobilealliance.groups";

    String KEYS_AUID = "org.3gpp.MCPTT-GKTP";

    String auid();

    /** The same for every spelling of the address, and not percent-encoded. Changes are announced under it. */
    String path();

    /** The address as a URI relative to the XCAP root. */
    default String uri() {
        return path();
    }

    /** Where a document is stored. */
    record InUserTree(String auid, McpttId xui, String name) implements DocumentSelector {

        @Override
        public String path() {
            return auid + "/users/" + xui + "/" + name;
        }

        @Override
        public String uri() {
            return directoryUri() + PercentCoding.encode(name);
        }

        String directoryUri() {
            return auid + "/users/" + PercentCoding.encode(xui.uri()) + "/";
        }
    }

    /** The second address of a group document (TS 24.481 7.2.10.2). */
    record ByGroupId(GroupId id) implements DocumentSelector {

        @Override
        public String auid() {
            return GROUPS_AUID;
        }

        @Override
        public String path() {
            return GROUPS_AUID + "/global/byGroupID/" + id;
        }

        @Override
        public String uri() {
            return GROUPS_AUID + "/global/byGroupID/" + PercentCoding.encode(id.uri());
        }
    }

    /** The keys of a group (TS 24.481 7.7.10). Each subscriber has another text, and none is stored. */
    record GroupKeys(GroupId id) implements DocumentSelector {
        @Override
        public String auid() {
            return KEYS_AUID;
        }

        @Override
        public String path() {
            return KEYS_AUID + "/global/byGroupID/" + id;
        }

        @Override
        public String uri() {
            return KEYS_AUID + "/global/byGroupID/" + PercentCoding.encode(id.uri());
        }
    }

    /**
     * A configuration document (TS 24.484), which is made when it is read.
     *
     * @param xui as it was written, since a device's ID need not be a URI. Empty in the global tree
     * @param name in the global tree it may begin with an organisation's directory
     */
    record Configuration(String auid, Optional<String> xui, String name) implements DocumentSelector {
        public static final String INITIAL_AUID = "org.3gpp.mcptt.ue-init-config";
        public static final String UE_AUID = "org.3gpp.mcptt.ue-config";
        public static final String PROFILE_AUID = "org.3gpp.mcptt.user-profile";
        public static final String SERVICE_AUID = "org.3gpp.mcptt.service-config";
        static final Set<String> AUIDS = Set.of(INITIAL_AUID, UE_AUID, PROFILE_AUID, SERVICE_AUID);

        @Override
        public String path() {
            return address(UnaryOperator.identity());
        }

        @Override
        public String uri() {
            return address(PercentCoding::encode);
        }

        private String address(UnaryOperator<String> coding) {
            return auid
                    + xui.map(owner -> "/users/" + coding.apply(owner) + "/").orElse("/global/")
                    + coding.apply(name);
        }
    }

    /** What the server supports (RFC 4825 12). */
    record ServerCapabilities() implements DocumentSelector {

        @Override
        public String auid() {
            return "xcap-caps";
        }

        @Override
        public String path() {
            return "xcap-caps/global/index";
        }
    }
}
