package mcx.gms.it;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * For a class that sets up a server and a database of its own, and has no short timer. One such class at a time runs beside
 * those of the {@link SharedServer}, which leave a core idle. A class that draws on that server's first run also
 * names it as an extension, and so starts after it.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Execution(ExecutionMode.CONCURRENT)
@ResourceLock(BesideTheOthers.SPARE_CORE)
@interface BesideTheOthers {
    /** The classes with two servers take this lock too. */
    String SPARE_CORE = "spare core";
}
