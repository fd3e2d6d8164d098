from pages.common.frame import model_page
from pages.views.series_coverage import VIEW

model_page(VIEW)
