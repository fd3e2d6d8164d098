from pages.common.frame import model_page
from pages.views.system import VIEW

model_page(VIEW)
