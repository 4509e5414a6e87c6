/* The page's files as strings. sim/local.am makes them from the files beside this one. */
#pragma once

extern const unsigned char web_page_html[], web_page_css[], web_page_js[];
