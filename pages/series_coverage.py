from pages.frame.model_page import model_page
from pages.views.series_coverage import VIEW

model_page(VIEW)
