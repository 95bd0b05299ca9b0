/* The fixed parts of the report. */
#ifndef KACS_FORMAT_REPORT_PAGE_H
#define KACS_FORMAT_REPORT_PAGE_H

/* Everything before the content. Its policy forbids the page any request. */
extern const char kacs_page_head[];

/* Shows values on hover and saves figures. It expects `distances` and `stride`, and takes the names
 * from the figure, so users' text is never part of a script. */
extern const char kacs_page_script[];

#endif
