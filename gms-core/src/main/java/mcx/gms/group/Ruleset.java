package mcx.gms.group;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlElement;
import org.jspecify.annotations.Nullable;

/**
 * The authorization rules of a group (RFC 4745, with the conditions that OMA adds). Their text is read once, at the first
 * question. An answer then takes one pass over the rules, however many identities they name.
 */
final class Ruleset {
    static final QName IDENTITY = GroupNames.policy("identity");
    static final QName OTHER_IDENTITY = new QName(GroupNames.OMA_POLICY_NS, "other-identity");
    private static final QName ACTIONS = GroupNames.policy("actions");
    private static final QName VALIDITY = GroupNames.policy("validity");

    /** That of a global telephone number. No attribute can have this value. */
    private static final String NO_DOMAIN = "\0";

    /** Digits past the nanosecond mean nothing, and their cost grows with the square of their number. */
    private static final Pattern EXCESS_DIGITS = Pattern.compile("(?<=\\.\\d{9})\\d++");

    /** @param named whether some rule names the identity, which is what {@code other-identity} denies */
    private record Subject(McpttId id, String domain, boolean member, boolean named, Instant now) {}

    private record Condition(boolean namesIdentities, Predicate<Subject> test) {
        static final Condition IS_MEMBER = new Condition(true, Subject::member);
        static final Condition IS_OTHER = new Condition(false, subject -> !subject.named());
        static final Condition NEVER = new Condition(false, subject -> false);
    }

    private record Rule(XmlElement element, List<Condition> conditions) {}

    private record Period(Instant from, Instant until) {}

    private final List<XmlElement> elements;
    private final Map<QName, List<Rule>> byAction = new ConcurrentHashMap<>();
    private volatile @Nullable List<Rule> rules;

    Ruleset(XmlElement listService) {
        elements = listService.children(GroupNames.RULESET).stream()
                .flatMap(ruleset -> ruleset.children().stream())
                .toList();
    }

    int size() {
        return elements.size();
    }

    /** The conditions of each rule. */
    Stream<List<XmlElement>> conditions() {
        return elements.stream().map(Ruleset::conditions);
    }

    /** Permissions add up (RFC 4745 10.2): one rule that grants is enough. */
    boolean grants(QName action, McpttId identity, boolean member, Instant now) {
        List<Rule> granting = byAction.computeIfAbsent(action, this::granting);
        if (granting.isEmpty()) {
            return false;
        }
        String domain = lower(identity.domain().orElse(NO_DOMAIN));
        Subject subject =
                new Subject(identity, domain, member, isNamed(new Subject(identity, domain, member, false, now)), now);
        return granting.stream()
                .anyMatch(rule -> rule.conditions().stream()
                        .allMatch(condition -> condition.test().test(subject)));
    }

    private boolean isNamed(Subject subject) {
        for (Rule rule : rules()) {
            for (Condition condition : rule.conditions()) {
                if (condition.namesIdentities() && condition.test().test(subject)) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Rule> granting(QName action) {
        return rules().stream()
                .filter(rule -> rule.element()
                        .child(ACTIONS)
                        .flatMap(actions -> actions.child(action))
                        .filter(XmlElement::isTrue)
                        .isPresent())
                .toList();
    }

    private List<Rule> rules() {
        List<Rule> read = rules;
        if (read == null) {
            read = elements.stream()
                    .map(rule -> new Rule(
                            rule,
                            conditions(rule).stream()
                                    .map(Ruleset::read)
                                    .distinct()
                                    .toList()))
                    .toList();
            rules = read;
        }
        return read;
    }

    private static List<XmlElement> conditions(XmlElement rule) {
        return rule.child(GroupNames.CONDITIONS).map(XmlElement::children).orElse(List.of());
    }

    /** A condition that is not understood is false. */
    private static Condition read(XmlElement condition) {
        if (condition.is(GroupNames.IS_LIST_MEMBER)) {
            return Condition.IS_MEMBER;
        }
        if (condition.is(OTHER_IDENTITY)) {
            return Condition.IS_OTHER;
        }
        if (condition.children().isEmpty()) {
            return Condition.NEVER;
        }
        if (condition.is(IDENTITY)) {
            return new Condition(true, identity(condition));
        }
        return condition.is(VALIDITY) ? new Condition(false, validity(condition.children())) : Condition.NEVER;
    }

    private static Predicate<Subject> identity(XmlElement condition) {
        Set<McpttId> ones = ids(condition.children(GroupNames.policy("one")));
        List<Predicate<Subject>> manys = condition.children(GroupNames.policy("many")).stream()
                .map(Ruleset::many)
                .toList();
        return subject -> ones.contains(subject.id()) || manys.stream().anyMatch(many -> many.test(subject));
    }

    private static Predicate<Subject> many(XmlElement many) {
        Optional<String> domain = many.attribute("domain").map(Ruleset::lower);
        List<XmlElement> exceptions = many.children(GroupNames.policy("except"));
        Set<McpttId> ids = ids(exceptions);
        Set<String> domains = setOf(exceptions.stream()
                .flatMap(except -> except.attribute("domain").stream())
                .map(Ruleset::lower));
        return subject -> domain.map(subject.domain()::equals).orElse(true)
                && !ids.contains(subject.id())
                && !domains.contains(subject.domain());
    }

    private static Set<McpttId> ids(List<XmlElement> items) {
        return setOf(items.stream()
                .flatMap(item -> item.attribute("id").map(String::trim).flatMap(McpttId::tryParse).stream()));
    }

    /** Most are tiny, and the JDK's small immutable sets take a tenth of the heap. */
    private static <T> Set<T> setOf(Stream<T> items) {
        Set<T> all = items.collect(Collectors.toCollection(HashSet::new));
        return all.size() > 8 ? all : Set.copyOf(all);
    }

    private static String lower(String domain) {
        return domain.toLowerCase(Locale.ROOT);
    }

    private static Predicate<Subject> validity(List<XmlElement> bounds) {
        List<Period> periods = IntStream.range(0, bounds.size() / 2)
                .mapToObj(i -> new Period(time(bounds.get(2 * i)), time(bounds.get(2 * i + 1))))
                .toList();
        return subject -> periods.stream()
                .anyMatch(period ->
                        !subject.now().isBefore(period.from()) && subject.now().isBefore(period.until()));
    }

    private static Instant time(XmlElement bound) {
        String text = EXCESS_DIGITS.matcher(bound.text()).replaceFirst("");
        return DatatypeFactory.newDefaultInstance()
                .newXMLGregorianCalendar(text)
                .toGregorianCalendar(
                        text.matches(".*(Z|[+-]\\d\\d:\\d\\d)") ? null : TimeZone.getTimeZone("UTC"), Locale.ROOT, null)
                .toInstant();
    }
}
